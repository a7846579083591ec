inputs a sense
10
01
10
00
11
10
