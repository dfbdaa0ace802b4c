// What `import … from 'rxjs'` gives a node module in the editor.
export * from 'rxjs';
