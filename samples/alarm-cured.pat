# A reset, the door opens while nobody has armed the alarm, and then again when somebody has.
inputs rst arm door
100
001
000
010
001
000
