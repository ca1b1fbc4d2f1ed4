"""What models of a wall are made of. Nothing here knows a member."""
