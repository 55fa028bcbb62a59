// wia_add_minidriver with a Visual C++ project, and the parts of the kit that such projects use.
#include "support.hpp"
#include "text_forms.hpp"

namespace wia::test {
namespace {

std::string project_of(std::string_view kind, std::string_view body) {
    return cat("\xEF\xBB\xBF", R"xml(<Project xmlns="http://schemas.microsoft.com/developer/msbuild/2003">
<ItemGroup><ProjectConfiguration Include="Release|Win32"/><ProjectConfiguration Include="Debug|x64"/>
<ProjectConfiguration Include="Win10 Release|x64"/></ItemGroup>
<Import Project="$(VCTargetsPath)\Microsoft.Cpp.props"/>
<PropertyGroup><CharacterSet>Unicode</CharacterSet><ConfigurationType>)xml",
               kind, "</ConfigurationType></PropertyGroup>", body, "</Project>");
}

constexpr std::string_view driver_project = R"xml(
<ImportGroup><Import Project="..\common.PROPS" Condition="Exists('..\Common.props') and !Exists('$(Nowhere)')"/></ImportGroup>
<PropertyGroup><TargetName>$(ProjectName)64</TargetName></PropertyGroup>
<ItemDefinitionGroup Condition="'$(Configuration)|$(Platform)'=='Win10 Release|x64'">
  <ClCompile><PreprocessorDefinitions>CHOSEN=1;%(PreprocessorDefinitions)</PreprocessorDefinitions>
    <AdditionalIncludeDirectories>$(DDK_INC_PATH);$(VendorSdk)\inc;%(AdditionalIncludeDirectories)</AdditionalIncludeDirectories></ClCompile>
  <Link><ModuleDefinitionFile>driver.def</ModuleDefinitionFile>
    <AdditionalDependencies>$(SDK_LIB_PATH)\Iphlpapi.lib;wiaguid.lib;%(AdditionalDependencies)</AdditionalDependencies></Link>
  <PostBuildEvent><Command>sign it</Command></PostBuildEvent>
</ItemDefinitionGroup>
<ItemDefinitionGroup Condition="'$(Platform)'=='Win32' Or '$(Configuration)'=='Debug'">
  <ClCompile><PreprocessorDefinitions>CHOSEN=2</PreprocessorDefinitions></ClCompile></ItemDefinitionGroup>
<ItemGroup>
  <ClCompile Include="SRC\*.cpp" Exclude="src\old.cpp"><PreprocessorDefinitions>OWN=5;%(PreprocessorDefinitions)</PreprocessorDefinitions></ClCompile>
  <ClCompile Include="src\old.cpp"><ExcludedFromBuild Condition="'$(Platform)'=='x64'">true</ExcludedFromBuild></ClCompile>
  <Inf Include="*.inx"/><Midl Include="src\old.cpp"/>
  <ProjectReference Include="..\Low\low.vcxproj"/><ProjectReference Include="..\Low\Util.vcxproj"/>
</ItemGroup>)xml";

constexpr std::string_view sheet = R"xml(<Project><ItemDefinitionGroup><ClCompile>
<AdditionalIncludeDirectories>$(MSBuildThisFileDirectory)INC</AdditionalIncludeDirectories>
<PreprocessorDefinitions>SHEET="a b"</PreprocessorDefinitions></ClCompile></ItemDefinitionGroup></Project>)xml";

// A microdriver that prints what it has found, and crashes.
constexpr std::string_view source = R"source(#define DEFINE_WIA_PROPID_TO_NAME
#include <winsock2.h>
#include <windows.h>
#include <wia_lh.h>
#include <wiamindr_lh.h>
#include <wiamicro.h>
#include <sti.h>
#include <iphlpapi.h>
#include <mmsystem.h>
#include <atlstr.h>
#include <low.h>
#include <offered.h>
#pragma comment(lib, "WinMM.lib")
void a(_Post_ptr_invalid_ void* p, _Pre_opt_valid_ void* q, __reserved void* r, __deref_opt_inout_bcount_part_opt(n, n) char** s, int n);
_IRQL_requires_max_(0) _Ret_writes_bytes_to_maybenull_(n, n) __drv_aliasesMem char* b(_Outref_result_buffer_all_maybenull_(n) int*& p, int n);
static_assert(WIALOG_LEVEL3 == 3 && WIALOG_LEVEL4 == 4 && STI_GENCAP_COMMON_MASK == 0xFF, "");

void Texts() {
    CString text = " a,b,,c ", line;
    int at = 0;
    text.Trim().MakeUpper();
    for (CString part; !(part = text.Tokenize(_T(","), at)).IsEmpty();) line += L'[' + part + "]";
    line.AppendFormat(L" %s %d %c", text.Mid(2, 1), text.Replace(L",", L"--"), text[0]);
    CStringA narrow;
    narrow = line;
    line = narrow;
    USES_CONVERSION;
    CComBSTR name(line.Left(3));
    name += "x";
    printf("text %s %s %d %d\n", T2A(line), (LPCSTR)CW2A(name), name == L"[A]x", text == "A--B----C" && text.Find('C') == 8);
    CComPtr<IStream> stream;
    CreateStreamOnHGlobal(NULL, TRUE, &stream);
    { CComQIPtr<ISequentialStream> plain(stream); CComQIPtr<IStorage, &IID_IStorage> storage; storage = stream;
      CComPtr<IStream> copy = stream;
      printf("pointers %d %d %d ", plain != NULL, !storage, copy.IsEqualObject(plain)); }
    stream.p->AddRef();
    printf("%lu\n", stream.p->Release());
}

void Peer() {
    WSADATA data;
    WSAStartup(0x202, &data);
    sockaddr_in server = {AF_INET}, peer = {};
    server.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    int size = sizeof server;
    SOCKET listener = socket(AF_INET, SOCK_STREAM, 0), client = socket(AF_INET, SOCK_STREAM, 0);
    bind(listener, (sockaddr*)&server, size); listen(listener, 1); getsockname(listener, (sockaddr*)&server, &size);
    const int before = getpeername(client, (sockaddr*)&peer, &size);
    connect(client, (sockaddr*)&server, size);
    SOCKET accepted = accept(listener, 0, 0);
    shutdown(client, SD_BOTH); closesocket(accepted); Sleep(100);
    const int after = getpeername(client, (sockaddr*)&peer, &size);
    printf("peer %d %d %d\n", before, after, peer.sin_port == server.sin_port);
}

HRESULT MicroEntry(LONG, PVAL) {
    IWiaLog* log = NULL;
    WIAS_LTRACE(log, 0, WIALOG_LEVEL1, ("no semicolon :)"))
    if (log) WIAS_LERROR(log, 0, ("one")); else printf("settings %d %d %s %d %d %d\n", CHOSEN, OWN, SHEET, Twice(4), Util(), Least());
    DWORD adapters;
    if (!timeGetTime()) GetNumberOfInterfaces(&adapters);
    printf("names %d %S %S %lx\n", g_wiaPropIdToName[0].propid, g_wiaPropIdToName[0].pszName, REGSTR_VAL_DATA_W, GUID_STIUserDefined3.Data1);
    Texts();
    Peer();
#line 700
    *(volatile int*)log = 1;
    return E_FAIL;
}
HRESULT Scan(PSCANINFO, LONG, PBYTE, LONG, LONG*) { return E_FAIL; }
HRESULT SetPixelWindow(PSCANINFO, LONG, LONG, LONG, LONG) { return E_FAIL; }
)source";

}  // namespace

TEST_CASE("A Visual C++ project builds with its helpers, and what cannot be followed is named") {
    const TemporaryFolder folder;
    const auto write = [&](std::string_view name, std::string_view content) {
        folder.write(cat("my driver/", name), content);
    };
    write("CMakeLists.txt", R"cmake(cmake_minimum_required(VERSION 3.22)
project(example C CXX)
find_package(wiad REQUIRED)
wia_add_minidriver(example PROJECT ${FILE})
add_library(offered INTERFACE)
target_include_directories(offered INTERFACE offered)
target_link_libraries(example PRIVATE offered)
target_compile_options(example PRIVATE -g ${DEBUG})
target_link_options(example PRIVATE ${DEBUG_LINK}))cmake");
    write("offered/offered.h", "#include <random>\n#include <algorithm>\ninline int Least() { return min(1, 2); }\n");
    write("Common.props", sheet);
    write("inc/Low.h", "int Twice(int);\nextern \"C\" int Util();\n");
    write("Driver/Otter.vcxproj", project_of("DynamicLibrary", driver_project));
    write("Driver/src/Main.cpp", source);
    write("Driver/src/old.cpp", "#error excluded");
    write("Driver/Driver.def", "EXPORTS\n MicroEntry\n Scan\n SetPixelWindow\n");
    write("Driver/Otter.inx", "; Copied");
    write("Low/Low.vcxproj", project_of("DynamicLibrary", R"(<ItemGroup><ClCompile Include="low.cpp"/></ItemGroup>
        <ItemDefinitionGroup><Link><ModuleDefinitionFile>low.def</ModuleDefinitionFile></Link></ItemDefinitionGroup>)"));
    write("Low/low.cpp", "int Twice(int n) { return 2 * n; }");
    write("Low/low.def", "\xFF\xFE" + utf16("LIBRARY OTHER\r\nEXPORTS Twice @1 ; Its only one\r\n"));
    write("Low/Util.vcxproj", project_of("StaticLibrary", R"(<ItemGroup><ClCompile Include="util.c"/></ItemGroup>)"));
    write("Low/util.c", "#include <Windows.h>\nint Util(void) { return sizeof(TCHAR); }");
    write("Old.vcxproj",
          R"(<Project><ItemGroup><ProjectConfiguration Include="Release|Win32"/></ItemGroup></Project>)");

    const auto configure = [&](std::string_view project) {
        return run({WIAD_CMAKE, "-S", folder / "my driver", "-B", folder / "build", "-G", "Ninja", "--toolchain",
                    source_folder() / "cmake/windows-toolchain.cmake", "-DWIAD_WINDOWS_COMPILER=clang",
                    cat("-Dwiad_DIR=", build_folder().native(), "/lib/cmake/wiad"), cat("-DFILE=", project)});
    };
    CHECK_THAT(configure("Old.vcxproj").err, has("Release|Win32"));
    const Finished configured = configure("Driver/Otter.vcxproj");
    INFO(configured.err);
    REQUIRE(configured.status == 0);
    CHECK_THAT(configured.err,
               has("$(VendorSdk)") && has("the Midl step") && has("the PostBuildEvent") && !has("DDK_INC"));
    const Finished build = run({WIAD_CMAKE, "--build", folder / "build"});
    INFO(build.out << build.err);
    REQUIRE(build.status == 0);
    CHECK(read_file(folder / "build/Otter.inx") == "; Copied");
    const std::string printed = run_wia({"--driver", folder / "build/Otter64.dll", "tree"}).err;
    CHECK_THAT(printed, has("settings 1 5 a b 8 2 1"));
    CHECK_THAT(printed, has("names 2 Unique Device ID DeviceData c77ae9c6"));
    CHECK_THAT(printed, has("text [A][B][C] B 3 A [A]x 1 1"));
    CHECK_THAT(printed, has("pointers 1 1 1 1"));
    CHECK_THAT(printed, has("peer -1 0 1"));
    CHECK_THAT(printed, has("Driver/src/Main.cpp:700)"));

    REQUIRE(run({WIAD_CMAKE, folder / "build", "-DDEBUG=-gcodeview", "-DDEBUG_LINK=-Wl,--pdb=,-s"}).status == 0);
    REQUIRE(run({WIAD_CMAKE, "--build", folder / "build"}).status == 0);
    CHECK_THAT(run_wia({"--driver", folder / "build/Otter64.dll", "tree"}).err, has("Main.cpp:700)"));
}

}  // namespace wia::test
