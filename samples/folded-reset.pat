inputs reset
init X
1
1
0
0
