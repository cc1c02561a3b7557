// Replaces the theme's 1.5 MB script. Its icons also draw from the bundled font.
