name: Conformance
on: [push, pull_request]

jobs:
  check:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git
      - uses: actions/checkout@v4
      - name: Install wiad
        env:
          WIAD_GIT_URL: ${{ vars.WIAD_GIT_URL }}
        run: |
          git clone --depth 1 "${WIAD_GIT_URL:?set this repository variable to the git URL of wiad}" /tmp/wiad
          /tmp/wiad/scripts/package
          apt-get install -y /tmp/wiad/build/wiad_*.deb
      - name: Build
        run: |
          cmake -B build -G Ninja
          cmake -B build-windows -G Ninja --toolchain /usr/lib/cmake/wiad/windows-toolchain.cmake
          cmake --build build
          cmake --build build-windows
      - name: Check the Linux build
        run: ctest --test-dir build --output-on-failure
      - name: Check the Windows DLL
        if: ${{ !cancelled() }}
        run: ctest --test-dir build-windows --output-on-failure
      - name: Publish the JUnit and HTML reports
        if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: conformance
          path: build*/*-conformance.*
