"""From text to the blocks that a control runs, in the order in which it runs them."""
