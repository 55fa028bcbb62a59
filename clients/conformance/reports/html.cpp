// One page that needs no other file, no script and no network.
#include <algorithm>

#include <wia/text.hpp>

#include "reports.hpp"

namespace wia::check {
namespace {

constexpr std::size_t most_items_shown = 500;

constexpr std::string_view page_style = R"(
:root { color-scheme: light dark; --line: #8884; --bad: #d1342f; --warn: #a86a00; --good: #1f883d; --dim: #777; }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 68rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; margin: 0; } h2 { font-size: 1.15rem; margin-top: 2rem; } h3 { font-size: 1rem; margin: 0; }
code, pre { font: 13px/1.45 ui-monospace, monospace; }
pre { background: #8881; padding: .5rem .75rem; margin: .25rem 0; white-space: pre-wrap; }
article { border: 1px solid var(--line); border-left: 4px solid var(--tone); border-radius: 4px; padding: .75rem 1rem; margin: .75rem 0; }
article p, article ul { margin: .3rem 0; }
.fail, .crash, .timeout { --tone: var(--bad); } .warn { --tone: var(--warn); } .pass { --tone: var(--good); } .skip, .accepted { --tone: var(--dim); }
.tag { color: var(--tone); font-weight: 600; text-transform: uppercase; font-size: .85em; }
#summary { color: var(--tone); font-weight: 600; font-size: 1.1rem; } .dim { color: var(--dim); }
summary { cursor: pointer; } table { border-collapse: collapse; width: 100%; }
td, th { text-align: left; vertical-align: top; padding: .2rem .6rem .2rem 0; border-top: 1px solid var(--line); }
#rules td:nth-child(-n+3), .properties td:first-child { white-space: nowrap; }
figure { display: inline-block; vertical-align: top; margin: 0 1rem 1rem 0; max-width: 282px; } img { border: 1px solid var(--line); }
figcaption { font-size: .85rem; }
)";

std::string base64(const Bytes& bytes) {
    constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string text;
    for (std::size_t at = 0; at < bytes.size(); at += 3) {
        const std::size_t count = std::min<std::size_t>(3, bytes.size() - at);
        std::uint32_t group = 0;
        for (std::size_t i = 0; i < 3; ++i) group = group << 8 | (i < count ? bytes[at + i] : 0);
        for (std::size_t i = 0; i < 4; ++i) text += i <= count ? digits[group >> (18 - 6 * i) & 63] : '=';
    }
    return text;
}

std::string element(std::string_view name, std::string_view text) {
    return cat('<', name, '>', markup_text(text), "</", name.substr(0, name.find(' ')), '>');
}

std::string listing(const char* title, const std::vector<std::string>& lines, bool open) {
    std::string text;
    for (const std::string& line : lines) text += markup_text(line) + '\n';
    return lines.empty() ? ""
                         : cat(open ? "<details open>" : "<details>", element("summary", title), "<pre>", text,
                               "</pre></details>\n");
}

std::string figures_of(const std::vector<Thumbnail>& pictures) {
    std::string html;
    for (const Thumbnail& picture : pictures)
        html += cat("<figure><img alt=\"", markup_text(picture.caption), "\" src=\"data:image/png;base64,",
                    base64(picture.png), "\">", element("figcaption", picture.caption), "</figure>\n");
    return html;
}

const char* tone_of(const Result& result) { return result.accepted ? "accepted" : name_of(result.outcome); }

std::string finding_html(const Verdict& verdict, const Result& finding) {
    const RuleInfo& rule = info_of(finding.rule);
    const Breach& first = finding.breaches.front();
    std::string html = cat("<article class=\"", tone_of(finding), "\"><h3>",
                           element("span class=\"tag\"", tone_of(finding)), ' ', id_of(finding.rule), "</h3><ul>");
    for (const Breach& breach : finding.breaches) html += element("li", describe(breach));
    const std::string source = markup_text(rule.source());
    return cat(html, "</ul>", figures_of(first.pictures), "<p class=\"dim\">", rule.level_name(), ": the driver ",
               markup_text(rule.text), ". ", markup_text(rule.why), ' ',
               source.starts_with("https:") ? cat("<a href=\"", source, "\">Microsoft's page</a>")
                                            : cat("Source: ", source, '.'),
               "</p><p><b>Remedy:</b> ", markup_text(rule.remedy), "</p>\n",
               listing("Last calls", first.calls, finding.fails()), listing("The host's report", first.log, true),
               listing("Script for wia shell", first.script, true), element("pre", verdict.reproduction(finding)),
               "</article>\n");
}

std::string item_html(const SurveyedItem& item, int depth) {
    std::string html =
        cat("<details class=\"item\" style=\"margin-left: ", 2 * depth, "ch\"><summary>", element("b", item.info.name),
            ' ', element("span class=\"dim\"", symbolic(static_cast<ULONG>(item.info.flags), item_type_symbols)),
            "</summary><table class=\"properties\">");
    for (const auto& [info, value] : item.properties.all)
        html +=
            cat("<tr>", element("td", property_label(info, item.level())),
                element("td", value_text(info.id, item.level(), value).substr(0, 200)),
                element("td class=\"dim\"", info.writable() ? valid_text(info, item.level()) : "read-only"), "</tr>");
    return html + "</table></details>\n";
}

}  // namespace

std::string html_report(const Verdict& verdict) {
    const Survey& survey = verdict.survey;
    const std::string title = "wia check: " + survey.device.name;
    std::string html =
        cat("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" "
            "content=\"width=device-width\">\n"
            "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src "
            "'unsafe-inline'\">\n",
            element("title", title), "<style>", page_style, "</style></head><body>\n", element("h1", title),
            element("p class=\"dim\"",
                    cat(survey.device.driver, ", on the ", survey.device.host == "wine" ? "Wine" : "Linux",
                        " host, with the seed ", verdict.seed)),
            element(verdict.passed() ? R"(p id="summary" class="pass")" : R"(p id="summary" class="fail")",
                    summary_of(verdict)),
            '\n');

    for (const std::string& error : verdict.errors)
        html += cat("<article class=\"fail\">", element("span class=\"tag\"", "error"), ' ', markup_text(error),
                    "</article>\n");

    std::vector<Result> findings;
    std::copy_if(verdict.results.begin(), verdict.results.end(), std::back_inserter(findings),
                 std::mem_fn(&Result::is_finding));
    std::stable_sort(findings.begin(), findings.end(), [](const Result& a, const Result& b) {
        return std::pair(!a.accepted, a.outcome) > std::pair(!b.accepted, b.outcome);
    });
    if (!findings.empty()) html += "<h2>Findings</h2>\n";
    for (const Result& finding : findings) html += finding_html(verdict, finding);
    if (!verdict.stale.empty()) html += "<h2>In the baseline, but not found</h2>\n";
    for (const BaselineEntry& entry : verdict.stale) html += element("p", describe(entry));

    if (!verdict.thumbnails.empty()) html += "<h2>Scans</h2>\n";
    html += figures_of(verdict.thumbnails);

    if (!survey.items.empty()) html += "<h2>Item tree</h2>\n";
    std::map<ItemId, int> depths{{ItemId::none, -1}};
    for (const SurveyedItem& item : std::span(survey.items).first(std::min(survey.items.size(), most_items_shown)))
        html += item_html(item, depths[item.info.item] = depths[item.info.parent] + 1);
    if (survey.items.size() > most_items_shown)
        html += element("p", cat("and ", survey.items.size() - most_items_shown, " more"));

    html +=
        "<h2>Rules</h2>\n<table id=\"rules\"><tr><th>Outcome</th><th>Rule</th><th>Level</th><th>The "
        "driver...</th></tr>\n";
    for (const Result& result : verdict.results) {
        html += cat(
            "<tr class=\"", tone_of(result), "\">", element("td class=\"tag\"", tone_of(result)),
            element("td", id_of(result.rule)), element("td", info_of(result.rule).level_name()), "<td>",
            markup_text(info_of(result.rule).text),
            result.skip.reason.empty() ? "" : "<br>" + element("span class=\"dim\"", "Skipped: " + result.skip.reason),
            "</td></tr>\n");
    }
    return html + "</table></body></html>\n";
}

}  // namespace wia::check
