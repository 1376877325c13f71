// For the page that turns a form away. The browser still holds the request, with its files and its key.
document.getElementById("send-again").addEventListener("click", () => location.reload());
