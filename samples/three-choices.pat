inputs s a b
X10
X01
X11
110
