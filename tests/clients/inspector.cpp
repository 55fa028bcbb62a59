// wia inspect, in a browser.
#include <arpa/inet.h>

#include <deque>

#include "browser.hpp"
#include "unix_socket.hpp"

namespace wia::test {
namespace {

class Inspector {
public:
    explicit Inspector(const Words& options)
        : program(Words{"wia", "inspect"} + options, {}, {{"TMPDIR", temporary.path()}}) {
        program.await_out("/\n");
        address = trim(program.out());
        port = static_cast<std::uint16_t>(std::stoi(address.substr(address.rfind(':') + 1)));
        token_path = address.substr(address.find('/', address.rfind(':')));
    }

    Descriptor connect_at(const char* host = "127.0.0.1") const {
        Descriptor link(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
        const sockaddr_in place{AF_INET, htons(port), {inet_addr(host)}};
        return ::connect(link.get(), reinterpret_cast<const sockaddr*>(&place), sizeof place) == 0 ? std::move(link)
                                                                                                   : Descriptor();
    }

    std::string ask(const std::string& request_line, const Words& headers, const std::string& body = {}) const {
        const Descriptor link = connect_at();
        write_all(link.get(),
                  cat(request_line, " HTTP/1.1\r\n",
                      join(headers + Words{cat("Content-Length: ", body.size())}, "\r\n"), "\r\n\r\n", body));
        std::string answer;
        char bytes[4096];
        for (ssize_t count = 0; (count = read(link.get(), bytes, sizeof bytes)) > 0;) answer.append(bytes, count);
        return answer;
    }

    TemporaryFolder temporary;
    Program program;
    std::string address, token_path;
    std::uint16_t port = 0;
};

std::string row_of(std::string_view label) { return cat("[data-label='", label, "']"); }
std::string field_of(std::string_view label) { return row_of(label) + " input"; }
std::string titled(std::string_view part) { return cat("[title$='", part, "']"); }

// Waits until so many actions with this title have ended, and the next has not begun.
void await_done(Browser& browser, const std::string& title, int count = 1) {
    browser.await(cat(R"(texts(".title").split("|").filter(one => one == )", dump(title), ").length >= ", count,
                      R"( && !texts("#doing") && !texts("summary .faint").includes("running"))"));
}

Image saved_page(Browser& browser, int number) {
    const TemporaryFolder folder;
    browser.save_to(folder.path());
    browser.click(cat("[alt='Page ", number, "']"));
    browser.await(R"js($("#viewer-picture").complete && texts("#zoom"))js");
    browser.click("#zoom-true");
    browser.click("#zoom-in");
    CHECK(browser.value_of(R"(Math.round(10 * $("#viewer-picture").width / $("#viewer-picture").naturalWidth))") == 15);
    browser.click("#save");
    const std::string file = folder / cat("page-", number, ".png");
    REQUIRE(eventually([&] { return std::filesystem::exists(file); }));
    browser.press("Escape");
    return images_in(file).at(0);
}

}  // namespace

TEST_CASE("the inspector shows what a write changes, scans a dragged area as wia scan does, and survives a crash") {
    const Words driver{"--driver", test_driver(Host::linux_host, "broken/broken"), "--data", "Bug=crash-in-all-pages"};
    Inspector inspector(driver + Words{"--set", "yres=200"});
    Browser browser(inspector.address);
    await_done(browser, "Load the driver");

    browser.value_of(R"($("[aria-label=WIA_IPS_XRES]").focus())");
    browser.press("ArrowDown");
    await_done(browser, "Set WIA_IPS_XRES to 200 on Flatbed");
    CHECK_THAT(browser.text(".changed .label"),
               has("WIA_IPS_XEXTENT") && has("PIXELS_PER_LINE") && !has("YEXTENT") && !has("XRES"));
    CHECK(browser.text(row_of("WIA_IPS_XEXTENT") + " .change") == "was 1275; now takes 1 to 1700");
    CHECK(browser.value_of("document.activeElement.ariaLabel") == "WIA_IPS_XRES");
    browser.await_text(".call.driver",
                       "drvValidateItemProperties(item=0000\\Root\\Flatbed, properties=WIA_IPS_XRES) = S_OK");
    CHECK_THAT(browser.text(".call.helper"), has("wiasUpdateScanRect"));

    browser.type(field_of("WIA_IPS_XPOS"), "5000");
    browser.await_text(row_of("WIA_IPS_XPOS") + ".refused", "5000 is not valid for WIA_IPS_XPOS");
    CHECK(browser.value_of(cat("$(", dump(field_of("WIA_IPS_XPOS")), ").value")) == "0");
    CHECK_THAT(browser.text(".changed"), is_empty());

    browser.click("#preview");
    browser.await(R"($("#bed-picture").naturalWidth > 600)");
    browser.drag("#bed", {0.1, 0.1}, {0.6, 0.35});
    await_done(browser, "Select an area of Flatbed");
    const TemporaryFolder folder;
    Words same = driver + Words{"scan", "--resolution", "200", "-o", folder / "same.png"};
    // The bed has 1700 by 2200 pixels, and a point of the screen is 8 of them.
    for (const auto& [label, near] :
         {std::pair{"WIA_IPS_XPOS", 170}, {"WIA_IPS_YPOS", 220}, {"WIA_IPS_XEXTENT", 850}, {"WIA_IPS_YEXTENT", 550}}) {
        const std::string value = browser.value_of(cat("$(", dump(field_of(label)), ").value"));
        CHECK(std::abs(std::stoi(value) - near) <= 10);
        same = same + Words{"--set", cat(label, '=', value)};
    }
    REQUIRE(run_wia(same).status == 0);
    const Image expected = images_in(folder / "same.png").at(0);
    browser.click("#scan");
    CHECK((saved_page(browser, 1).rows == expected.rows));

    browser.click(titled("Feeder"));
    browser.type(field_of("WIA_IPS_PAGES"), "0");
    await_done(browser, "Set WIA_IPS_PAGES to 0 on Feeder");
    browser.click("#scan");
    browser.await_text("#banner:not([hidden])", "drvAcquireItemData");
    browser.click("#banner-reload");
    await_done(browser, "Load the driver again");
    CHECK(browser.value_of(R"($("#banner").hidden)") == true);
    browser.click(titled("Flatbed"));
    await_done(browser, "Read Flatbed");
    browser.click("#scan");
    CHECK((saved_page(browser, 2).rows == expected.rows));

    browser.click("#copy");
    const std::string script = browser.value_of(R"($("#script-text").value)");
    INFO(script);
    REQUIRE(run(Words{"env", "-C", folder.path(), "wia", "shell"} + driver, script).status == 0);
    for (const char* name : {"inspect-1.png", "inspect-3.png"})
        CHECK((images_in(folder / name).at(0).rows == expected.rows));
    CHECK_THAT(join(browser.complaints(), ", "), is_empty());

    inspector.program.signal(SIGINT);
    CHECK(inspector.program.wait().status == 0);
    CHECK_THAT(join(inspector.temporary.names(), ", "), is_empty());
    browser.await_text("#banner", "has ended");
}

TEST_CASE("the inspector works by keyboard with 10,000 items, keeps text as text, cancels, and sees a rebuilt driver") {
    const TemporaryFolder folder;
    const std::string file = folder.write("mine.so", read_file(test_driver(Host::linux_host, "unruly")));
    const Inspector inspector({"--driver", file, "--clsid", guid_text(GUID{1}), "--data", "Items=9998"});
    Browser browser(inspector.address);
    await_done(browser, "Load the driver");
    for (int presses = 0; presses < 10 && browser.value_of("document.activeElement.id") != "tree"; ++presses)
        browser.press("Tab");
    browser.press("End");
    browser.await_text("#item-name", "Item 9997");
    CHECK(browser.text("[aria-selected=true]") == "Item 9997");
    CHECK(browser.value_of(R"($("#tree-rows").children.length)") < 100);
    browser.press("ArrowLeft");
    browser.press("ArrowLeft");
    CHECK(browser.text("[role=treeitem]") == "Root");
    browser.type("#find-item", "flat");
    await_done(browser, "Read Flatbed");

    const std::string markup = "<img src=x onerror=alert(1)> 'a' \"b\" #c";
    browser.type(field_of("Echo"), markup);
    browser.await_text(".remark.event", markup);
    CHECK(browser.value_of(R"(!$("img[src=x]"))") == true);
    CHECK(run_wia({"--driver", file, "--clsid", guid_text(GUID{1}), "shell"},
                  browser.value_of(R"($("#script-text").value)").get<std::string>() + "get Flatbed Echo")
              .out == markup + '\n');

    browser.type(field_of("Arm"), "block@band");
    browser.click("#scan");
    browser.await(R"($("#progress").value == 50)");
    browser.await_text(".call", "drvAcquireItemData has not returned");
    browser.click("#cancel");
    browser.await_text(".remark", "it was cancelled");
    CHECK_THAT(browser.text("#pages"), is_empty());

    std::filesystem::rename(folder.write("new.so", read_file(test_driver(Host::linux_host, "unresolved"))), file);
    browser.await_text("#banner:not([hidden])", "has changed");
    browser.click("#banner-reload");
    browser.await_text("#banner.lost", "undefined symbol");
    std::filesystem::rename(folder.write("new.so", read_file(test_driver(Host::linux_host, "unruly"))), file);
    browser.click("#banner-reload");
    await_done(browser, "Load the driver again", 2);
    CHECK(browser.value_of(cat("$(", dump(field_of("Echo")), ").value")) == markup);

    const auto background = [&](const char* scheme) {
        browser.prefer(scheme);
        return browser.value_of(R"(+getComputedStyle(document.body).backgroundColor.match(/\d+/)[0])");
    };
    CHECK((background("dark") < 64 && background("light") > 192));
    CHECK_THAT(join(browser.complaints(), ", "), is_empty());
}

TEST_CASE("the inspector's buttons work the hardware and the driver, and it shows events, USB calls and findings") {
    const auto press = [](Browser& browser, const std::string& label) {
        const std::string button =
            cat(R"([...document.querySelectorAll("nav button")].find(one => one.textContent == )", dump(label), ')');
        browser.await(button);
        browser.value_of(button + ".click()");
    };
    const Inspector micro({"-d", "micro"}), usb({"-d", "usb"}), camera({"-d", "camera"});
    const Inspector faulty({"--driver", test_driver(Host::linux_host, "broken/broken"), "--data", "Bug=transfer-05"});
    Browser browser(micro.address);
    const auto visit = [&](const Inspector& inspector, const char* name) {
        browser.visit(inspector.address);
        browser.await_text("h1", name);
        await_done(browser, "Load the driver");
    };
    press(browser, "Button");
    browser.await_text(".remark.event", "WIA_EVENT_SCAN_IMAGE");

    visit(usb, "USB");
    browser.value_of(R"($("#area").focus())");
    browser.press("Shift+ArrowUp");
    browser.await_text("#area-text", "216 × 274 mm");
    press(browser, "Disconnect");
    browser.await_text("#banner:not([hidden])", "unplugged");
    press(browser, "Connect");
    await_done(browser, "Plug and power: connect");
    browser.click("#scan");
    browser.await_text("#pages", "1275 × 1617");
    browser.await_text(".call.usb", "USB bulk IN");

    visit(camera, "camera");
    press(browser, "Button");
    browser.await_text("[role=treeitem]", "IMG_0004");

    visit(faulty, "Broken");
    browser.click("#scan");
    browser.await_text(".remark.finding", "transfer-05");
}

TEST_CASE("the inspector shows the end of a scan of many calls, and a reload keeps a recording or says why it fails") {
    const TemporaryFolder folder;
    const std::string devices = folder.write(
        "devices.json", dump({{"devices", {{{"id", "mine"}, {"driver", sample(Host::linux_host, "scanner")}}}}}));
    const Inspector rows({"--config", devices, "--set", "Simulate=RowsPerWrite=1"}),
        usb({"-d", "usb", "--usb-record", folder / "usb.pcap"});
    Browser browser(rows.address);
    browser.click("#scan");
    await_done(browser, "Scan Flatbed");
    browser.await_text(".calls", "more calls");
    CHECK_THAT(browser.text(".call.driver"), has("drvAcquireItemData(") && !has("has not returned"));
    folder.write("devices.json", "{");
    browser.click("#reload");
    browser.await_text("#banner.lost", "devices.json");

    browser.visit(usb.address);
    browser.click("#scan");
    await_done(browser, "Scan Flatbed");
    browser.click("#reload");
    await_done(browser, "Load the driver again");
    CHECK(file_size(folder.path() / "usb.pcap") > 1275 * 1650 * 3);
}

TEST_CASE("the inspector refuses a request without its token, or with a foreign Host or Origin") {
    const Inspector inspector({});
    const std::string host = cat("Host: 127.0.0.1:", inspector.port), path = inspector.token_path;
    const auto status = [&](const std::string& line, const Words& headers, const std::string& body = {}) {
        return inspector.ask(line, headers, body).substr(9, 3);
    };
    CHECK(path.size() == 34);
    CHECK(Inspector({}).token_path != path);
    CHECK(!inspector.connect_at("127.0.0.2"));
    std::deque<Descriptor> silent;
    while (silent.size() < 200) silent.push_back(inspector.connect_at());
    CHECK_THAT(inspector.ask("GET " + path, {host}), has("200 OK") && has("default-src 'self'"));
    CHECK(status("GET " + path + "main.js", {cat("Host: localhost:", inspector.port)}) == "200");

    const std::string write = R"({"action": "write", "item": "0000\\Root\\Flatbed", "property": 6147, "value": "600"})";
    for (const std::string& wrong : Words{"/", "/" + std::string(32, '0') + "/", path.substr(0, 32) + "/"}) {
        for (const char* name : {"", "main.js", "news/0"}) CHECK(status("GET " + wrong + name, {host}) == "403");
        CHECK(status("POST " + wrong + "action", {host}, write) == "403");
    }
    for (const Words& headers : std::vector<Words>{{},
                                                   {cat("Host: example.org:", inspector.port)},
                                                   {"Host: 127.0.0.1"},
                                                   {host + ".example.org"},
                                                   {host, "Origin: http://example.org"},
                                                   {host, "Origin: null"},
                                                   {host, "Origin: http://127.0.0.1:1"}}) {
        INFO(join(headers, ", "));
        CHECK(status("GET " + path + "news/0", headers) == "403");
        CHECK(status("POST " + path + "action", headers, write) == "403");
    }
    for (const char* name : {"../origin", "pages/../../etc/passwd", "pages//etc/passwd", "%2e%2e/origin", "absent.js"})
        CHECK(status("GET " + path + name, {host}) == "404");
    for (const char* body : {"", "[]", R"({"action": "dance"})", R"({"action": "area", "left": "far"})"})
        CHECK(status("POST " + path + "action", {host}, body) == "400");

    CHECK(status("POST " + path + "action", {host, cat("Origin: http://127.0.0.1:", inspector.port)},
                 R"({"action": "select", "item": "0000\\Root"})") == "200");
    std::string news;
    REQUIRE(eventually([&] { return has("Read Root").match(news = inspector.ask("GET " + path + "news/0", {host})); }));
    CHECK_THAT(news, !has("Set WIA_IPS_XRES"));

    const Finished taken = run_wia({"inspect", "--port", cat(inspector.port)});
    CHECK(taken.status == 2);
    CHECK_THAT(taken.err, has("cannot listen on 127.0.0.1"));
    CHECK(run_wia({"inspect", "--set", "xres=7"}).status == 2);
}

}  // namespace wia::test
