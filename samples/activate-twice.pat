inputs force
init X
1
1
