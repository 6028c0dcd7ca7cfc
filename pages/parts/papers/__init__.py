"""The tabs of the Models page that check published fits."""
