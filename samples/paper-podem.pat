inputs a b load
init X
001
100
