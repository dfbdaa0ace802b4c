const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
worker.onmessage = ({ data }) => (document.querySelector('output').textContent = data);
document.querySelector('input').onchange = ({ target }) => worker.postMessage(target.files[0]);
