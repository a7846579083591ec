inputs a b
X1
u u
u ~u
