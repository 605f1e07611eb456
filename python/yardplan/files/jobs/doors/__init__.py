"""What the files say of the doors, where least-late chooses them."""
