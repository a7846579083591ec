inputs a b
10
00
01
11
