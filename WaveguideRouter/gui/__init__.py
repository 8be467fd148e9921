"""Commands, task panels and view providers: the only Qt and Coin.

Saved documents name the classes of `views`, so they never move.
"""
