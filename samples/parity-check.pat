inputs a b c
1X0
