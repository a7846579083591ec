inputs read a b c d
0XXX1
