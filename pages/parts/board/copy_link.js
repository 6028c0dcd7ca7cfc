// A button that copies the page's address, and says so.

async function copy(text, parent) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page served over plain HTTP, as on a classroom's network, has no clipboard object.
    const box = parent.appendChild(document.createElement("textarea"));
    box.value = text;
    box.select();
    const copied = document.execCommand("copy");
    box.remove();
    return copied;
  }
}

export default function ({ parentElement }) {
  const button = parentElement.querySelector("button");
  const status = button.querySelector("[aria-live]");
  button.dataset.label ??= status.textContent;
  button.onclick = async () => {
    const link = location.href.replace(/%(28|29|2C)/g, decodeURIComponent);
    if (await copy(link, button.parentNode)) status.textContent = "Link copied";
    else prompt("Copy this link:", link);
    button.focus();
    setTimeout(() => (status.textContent = button.dataset.label), 2500);
  };
}
