"""Maps and charts as SVG. They hold geometry and class names; the stylesheet gives the colours."""
