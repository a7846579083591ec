inputs a b open
init X
110
001
