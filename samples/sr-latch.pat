inputs set_n reset_n
11
01
11
10
11
00
11
01
