"""The axes, controls and looks that the figures of one paper's chapters share."""
