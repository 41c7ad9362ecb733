"""The public types. They check arguments, trim zeros, and leave the work to the algorithms."""
