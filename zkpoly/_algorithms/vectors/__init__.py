"""Operations on arrays of elements that take linear time."""
