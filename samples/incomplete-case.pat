inputs op[1] op[0] a b
1011
0111
1100
