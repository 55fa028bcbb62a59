// A library of a driver's own. On Windows, helper.def exports this by its plain name.
int Twice(int number) { return 2 * number; }
