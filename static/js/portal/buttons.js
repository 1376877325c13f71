// The buttons that only a script can serve: copying and printing.
import { toast } from "../site.js";

for (const button of document.querySelectorAll("[data-copy]")) {
  button.hidden = false;
  button.addEventListener("click", async () => {
    const source = document.getElementById(button.dataset.copy);
    getSelection().selectAllChildren(source);
    try {
      await navigator.clipboard.writeText(source.textContent);
    } catch {
      // Browsers offer the clipboard only to HTTPS; failing this too, the text stays selected.
      if (!document.execCommand("copy")) return;
    }
    toast(button.dataset.done);
  });
}

for (const button of document.querySelectorAll("[data-print]")) {
  button.hidden = false;
  button.addEventListener("click", () => print());
}
