inputs noise load
init X
X1
X0
