// A prose field takes text at once. The editor, a large script, is fetched when the first one is entered.
import { announceChange } from "./rows.js";

const CELL_MARK = " | ";
const COMMANDS = { italic: "toggleItalic", bold: "toggleBold", bulletList: "toggleBulletList", orderedList: "toggleOrderedList" };

function store(part, html) {
  const input = part.querySelector("input[type=hidden]");
  input.value = html;
  announceChange(input);
}

function askForLink(editor, tools) {
  const { question } = tools.querySelector("[data-format=link]").dataset;
  const href = window.prompt(question, editor.getAttributes("link").href ?? "https://")?.trim();
  const chain = editor.chain().focus().extendMarkRange("link");
  if (href === "") chain.unsetLink().run();
  else if (href && editor.state.selection.empty && !editor.isActive("link")) {
    chain.insertContent({ type: "text", text: href, marks: [{ type: "link", attrs: { href } }] }).run();
  } else if (href) chain.setLink({ href }).run();
  return true;
}

function extensions(library, tools) {
  const { Document, Paragraph, Text, HardBreak, History, Bold, Italic, BulletList, OrderedList, ListItem, Link } = library;
  return [
    ...[Document, Paragraph, Text, History, Bold, Italic, BulletList, OrderedList, ListItem],
    // Ctrl+Enter belongs to the form.
    HardBreak.extend({
      addKeyboardShortcuts: () => ({ "Shift-Enter": ({ editor }) => editor.commands.setHardBreak() }),
    }),
    Link.extend({ addKeyboardShortcuts: () => ({ "Mod-k": ({ editor }) => askForLink(editor, tools) }) }),
  ];
}

function selectedRange(field, editor, library) {
  const { anchorNode, anchorOffset, focusNode, focusOffset } = getSelection();
  const points = [{ node: anchorNode, offset: anchorOffset }, { node: focusNode, offset: focusOffset }];
  const parser = editor.view.someProp("domParser") ?? library.pm.model.DOMParser.fromSchema(editor.schema);
  const content = parser.parse(field, { findPositions: points, preserveWhitespace: true });
  return { content: content.toJSON(), from: points[0].pos ?? content.content.size, to: points[1].pos ?? content.content.size };
}

/** Prose has no tables. A pasted row becomes a paragraph, with its cells apart. */
function withoutTables(html) {
  if (!/<t[dh][\s>]/i.test(html)) return html;
  const page = new DOMParser().parseFromString(html, "text/html");
  for (const row of [...page.querySelectorAll("tr")].reverse()) {
    const line = page.createElement("p");
    for (const cell of row.cells) {
      for (const block of cell.querySelectorAll("p, div, li, h1, h2, h3, h4, h5, h6")) block.replaceWith(...block.childNodes, " ");
      line.append(cell.previousElementSibling ? CELL_MARK : "", ...cell.childNodes);
    }
    row.replaceWith(line);
  }
  for (const frame of page.querySelectorAll("table, thead, tbody, tfoot")) frame.replaceWith(...frame.childNodes);
  return page.body.innerHTML;
}

/** A copy of a field has no editor behind it. It gets one when it is entered. */
export function withoutEditors(container) {
  container.querySelectorAll(".prose-tools").forEach((tools) => tools.remove());
  for (const field of container.querySelectorAll(".ProseMirror")) {
    field.className = "prose-field";
    field.toggleAttribute("data-prose", true);
  }
}

async function upgrade(field) {
  const form = field.closest("[data-statements]");
  const library = await import(form.dataset.proseModule);
  if (document.activeElement !== field) return;
  const part = field.parentElement;
  const tools = form.querySelector("[data-prose-tools]").content.firstElementChild.cloneNode(true);
  const kept = ["class", "role", "aria-multiline", "aria-label", "aria-describedby"];
  const editor = new library.Editor({
    extensions: extensions(library, tools),
    // The content security policy forbids injected styles, and a typed * or 1. must stay what it is.
    injectCSS: false,
    enableInputRules: false,
    enablePasteRules: false,
    editorProps: {
      attributes: Object.fromEntries(kept.map((name) => [name, field.getAttribute(name)])),
      transformPastedHTML: withoutTables,
    },
  });
  const { content, from, to } = selectedRange(field, editor, library);
  editor.chain().setMeta("addToHistory", false).setContent(content).setTextSelection({ from, to }).run();
  editor.on("update", () => store(part, editor.isEmpty ? "" : editor.getHTML()));
  editor.on("transaction", () => {
    for (const button of tools.children) button.setAttribute("aria-pressed", editor.isActive(button.dataset.format));
  });
  tools.addEventListener("mousedown", (event) => event.preventDefault());
  tools.addEventListener("click", ({ target }) => {
    const format = target.closest("[data-format]")?.dataset.format;
    if (format === "link") askForLink(editor, tools);
    else if (format) editor.chain().focus()[COMMANDS[format]]().run();
  });
  field.replaceWith(editor.view.dom, tools);
  editor.view.focus();
}

// A click has placed the caret only once the button is up again.
let isPointing = false;
document.addEventListener("pointerdown", () => (isPointing = true));
document.addEventListener("pointerup", () => {
  isPointing = false;
  if (document.activeElement?.matches("[data-prose]")) upgrade(document.activeElement);
});
document.addEventListener("focusin", ({ target }) => !isPointing && target.matches("[data-prose]") && upgrade(target));
// Until the editor has loaded, the browser would paste a table as a table.
document.addEventListener("paste", (event) => {
  const html = event.target.closest?.("[data-prose]") && event.clipboardData.getData("text/html");
  if (!html || withoutTables(html) === html) return;
  event.preventDefault();
  document.execCommand("insertHTML", false, withoutTables(html));
});
document.addEventListener("input", ({ target }) => target.matches("[data-prose]") && store(target.parentElement, target.innerHTML));
