inputs d c
10
11
01
00
01
11
10
11
