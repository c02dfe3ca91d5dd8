"""Personal data: handing it to its owner, erasing it, and striking it from what is published."""
