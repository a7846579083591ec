inputs a b
X0
