# Each word's data go in one frame before its address.
inputs we a1 a0 d1 d0
0 X X a b
1 0 0 c d
1 0 1 e f
1 1 0 g h
1 1 1 X X
