"""Commands, task panels and view providers: the only Qt and Coin."""
