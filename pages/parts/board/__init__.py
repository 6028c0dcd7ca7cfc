"""Our own browser components: live curves with their sliders, and the button that copies a link."""
