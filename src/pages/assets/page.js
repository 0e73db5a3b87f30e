// Niceties. Every page works without them.

const dateAndTime = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
for (const time of document.querySelectorAll('time')) {
  time.title = time.dateTime;
  time.textContent = dateAndTime.format(new Date(time.dateTime));
}

for (const button of navigator.clipboard ? document.querySelectorAll('[data-copy]') : []) {
  const label = button.textContent;
  button.hidden = false;
  button.addEventListener('click', async () => {
    const copied = navigator.clipboard.writeText(document.getElementById(button.dataset.copy).textContent);
    button.textContent = await copied.then(
      () => 'Copied',
      () => 'Could not copy',
    );
    setTimeout(() => (button.textContent = label), 2000);
  });
}

// A double click would spend a code twice, and show only the second answer: that it has been used.
const DOUBLE_CLICK = 3000;
document.addEventListener('submit', (event) => {
  const form = event.target;
  if (event.defaultPrevented || form.method !== 'post') return;
  if (form.ariaBusy === 'true') return event.preventDefault();
  form.ariaBusy = 'true';
  setTimeout(() => (form.ariaBusy = null), DOUBLE_CLICK);
});
