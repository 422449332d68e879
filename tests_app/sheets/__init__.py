"""From a method's declaration and typed readings to a sheet that can be shown, printed and edited."""
