inputs read a b c
0XXX
