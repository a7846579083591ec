inputs go d0 d1
init X11
010
010
101
001
001
