inputs a b c d e
1XXX1
