inputs a b
X1
XX
