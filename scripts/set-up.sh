# Shared by the scripts here: installs Debian packages that are missing, and configures a build.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

build_packages=(g++ cmake ninja-build pkg-config libboost-dev nlohmann-json3-dev libspdlog-dev libcli11-dev
    libpng-dev libjpeg-dev libtiff-dev libedit-dev libstb-dev libusb-1.0-0-dev libmspack-dev libqpdf-dev python3)
windows_packages=(g++-mingw-w64-x86-64-posix wine wine64 clang lld)
deb_packages=(libsane-dev dpkg-dev file)
test_packages=(ccache catch2 git sane-utils man-db chromium chromium-sandbox gdb libxml2-utils valgrind tshark gcab
    mscompress poppler-utils)
lint_packages=(clang-format-14 clang-tidy-14 python3 flake8 mypy git)

install_packages() {
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian, so nothing is installed. It needs the equivalents of: $*" >&2
        return
    fi
    local missing=() package as_root=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f='${db:Status-Status}\n' "$package" 2>/dev/null | head -n 1) == installed ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    echo "Installing${as_root:+ through sudo}: ${missing[*]}"
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" \
        >/dev/null
}

# configure FOLDER [CMAKE OPTION]...
configure() {
    local folder=$root/$1 generator=(-G Ninja)
    shift
    [[ ! -e $folder/CMakeCache.txt ]] || generator=()
    cmake -S "$root" -B "$folder" "${generator[@]}" --log-level=WARNING "$@"
}

build_with_tests() {
    install_packages "${build_packages[@]}" "${windows_packages[@]}" "${deb_packages[@]}" "${test_packages[@]}"
    configure build -DWIAD_TESTS=ON -DWIAD_WINDOWS=ON -DWIAD_WARNINGS_AS_ERRORS=ON
    cmake --build "$root/build" --parallel "$(nproc)"
}

# Lets ccache serve a checkout in another place.
export CCACHE_BASEDIR=$root CCACHE_NOHASHDIR=1
