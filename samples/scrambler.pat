inputs a b
init X
11
00
