"""How a study sees lifetimes: recruitment, drop-out, censoring and late entry."""
