inputs run
0
1
1
0
