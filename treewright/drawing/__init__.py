"""Trees as pictures: `figures` says what to show, `text` and `svg` draw it."""
