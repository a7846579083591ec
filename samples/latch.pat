inputs d open
10
11
00
1X
0X
