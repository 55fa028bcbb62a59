name: Conformance
on: [push, pull_request]
permissions:
  contents: read

env:
  # The wiad that checks this driver. Its package is built once for each commit named here.
  WIAD_URL: '@WIAD_URL@'
  WIAD_COMMIT: '@WIAD_COMMIT@'

jobs:
  check:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - name: Install the tools
        run: |
          apt-get update
          apt-get install -y --no-install-recommends ca-certificates git zstd cmake ninja-build g++ binutils python3 \
            g++-mingw-w64-x86-64-posix clang lld wine wine64
      - uses: actions/checkout@v4
      - id: package
        uses: actions/cache/restore@v4
        with:
          path: /tmp/wiad-package
          key: wiad-debian-12-${{ env.WIAD_COMMIT }}
      - name: Build wiad
        if: steps.package.outputs.cache-hit != 'true'
        run: |
          git clone --no-checkout "${WIAD_URL:?give the git address of wiad in this workflow}" /tmp/wiad
          git -C /tmp/wiad checkout --detach "${WIAD_COMMIT:?give a commit of wiad in this workflow}"
          /tmp/wiad/scripts/package
          install -D -t /tmp/wiad-package /tmp/wiad/build/wiad_*.deb
      # Here, and not when the job has ended, so that a driver with a finding does not cost the package.
      - if: steps.package.outputs.cache-hit != 'true'
        uses: actions/cache/save@v4
        with:
          path: /tmp/wiad-package
          key: ${{ steps.package.outputs.cache-primary-key }}
      - name: Build the driver
        run: |
          apt-get install -y --no-install-recommends /tmp/wiad-package/wiad_*.deb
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
