// The verdict, the changes that pass, the ranked assumptions and the messages. The server words them; the form names the fields.
import { button, capital, html, table } from "./dom.js";
import { tr } from "./words.js";

function way({ name, edits }, form) {
  const lines = Object.entries(edits).map(([key, value]) => form.entry(key, value));
  return html("li", {},
    html("span", {}, html("b", {}, capital(name)), " ", html("span", { class: "hint" }, lines.join("; "))),
    button(tr("Apply"), () => form.apply(edits), { "aria-label": `${tr("Apply")}: ${name}` }));
}

export function verdictCard({ passes, headline, paragraphs, ways }, form) {
  return html("div", { class: passes ? "card verdict passes" : "card verdict", id: "verdict" },
    html("h2", { role: "status" }, headline),
    html("ul", { class: "points" }, paragraphs.map((text) => html("li", {}, form.withFields(text)))),
    ways.length > 0 && [html("h3", {}, tr("The smallest changes that pass, each by itself")), html("ul", { class: "ways" }, ways.map((one) => way(one, form)))]);
}

export function influencesCard({ influences, caption }, form) {
  const end = (one) => (one ? [`${one.value}: `, html(one.passes ? "b" : "span", { class: !one.passes && "alarm" }, one.safety)] : "–");
  const rows = influences.map(({ key, name, assumed, reason, worse, better }) =>
    [button(name, () => form.goTo(key), { class: "link", title: reason }), assumed, end(worse), end(better)]);
  return rows.length > 0 && html("div", { class: "card", id: "influences" },
    html("h2", {}, tr("What to find out next")),
    table(caption, ["", tr("Assumed"), tr("At worst"), tr("At best")], rows));
}

const LISTS = { fails: ["problem", () => tr("Failures")], doubtful: ["warning", () => tr("Warnings")], note: ["notes", () => tr("Notes")] };

export const messageLists = (messages, form) =>
  Object.entries(LISTS).map(([severity, [style, label]]) => {
    const items = messages.filter((one) => one.severity === severity).map(({ text }) => html("li", {}, form.withFields(text)));
    return items.length > 0 && html("ul", { class: style, "aria-label": label() }, items);
  });
