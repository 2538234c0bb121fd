"""Why a sentence has no parse, in a linguist's words."""
