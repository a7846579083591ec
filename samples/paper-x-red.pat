inputs a b c hold
init X
1100
0110
1000
