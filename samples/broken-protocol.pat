# This forgets that the data arrive a frame late. It also repeats a name, and ties a bit to 0.
inputs we a1 a0 d1 d0
1 0 0 a b
1 0 1 c d
1 1 0 c 0
1 1 1 g h
