"""Both gears of a pair at one position, refined where they touch."""
