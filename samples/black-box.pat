inputs start test_mode stand_in armed
1011
1111
