// webpack adds an imported style sheet to the page. It exports nothing.
declare module '*.css' {}
