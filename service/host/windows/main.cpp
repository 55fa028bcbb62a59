// wia-host.exe. Drivers import their helpers from wiaservc.dll, so the whole host is in there.
extern "C" __declspec(dllimport) int wiad_run_host(bool only_start_wine);

int main(int count, char**) { return wiad_run_host(count > 1); }
