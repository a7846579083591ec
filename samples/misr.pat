inputs a b sense
100
011
110
000
100
010
