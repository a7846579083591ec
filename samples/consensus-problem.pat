inputs a b c d
110X
1XX0
00XX
X1X0
