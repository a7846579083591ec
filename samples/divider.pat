inputs run blink
init X
10
10
10
