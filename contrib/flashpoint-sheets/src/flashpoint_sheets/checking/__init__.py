"""From a sheet as it was read to an estimate, and to whether the sheet's statements agree with it."""
