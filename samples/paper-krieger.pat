inputs run
init X
1
1
1
