// Builds the engine's browser worker, then the editor's bundles for any host into dist/browser, then the prebuilt
// JupyterLab 4 extension into dist/labextension.
const path = require('node:path')
const { EsbuildPlugin } = require('esbuild-loader')
const { container, sources } = require('webpack')
const { gatherNotices, NOTICES } = require('./kernel/cli/checkout/notices.cjs')
const { name, version, description } = require('./package.json')

const plotly = /plotly\.js-dist[\\/]plotly\.js$/

/** JupyterLab and its widget manager provide these. A second copy would have tokens that they do not know. */
const fromHost = { import: false, singleton: true, requiredVersion: false }

/** Writes the package.json from which Jupyter learns the entry's hashed name. */
function writeManifest(compiler) {
  compiler.hooks.thisCompilation.tap('manifest', (compilation) => {
    const stage = compiler.webpack.Compilation.PROCESS_ASSETS_STAGE_REPORT
    compilation.hooks.processAssets.tap({ name: 'manifest', stage }, (assets) => {
      const load = Object.keys(assets).find((file) => /remoteEntry\.\w+\.js$/.test(file))
      const jupyterlab = { extension: true, _build: { load, extension: './extension' } }
      const manifest = JSON.stringify({ name, version, description, jupyterlab }, null, 2)
      compilation.emitAsset('package.json', new sources.RawSource(manifest))
    })
  })
}

/** Turns the bundle into a JSON string, which the engine imports and starts workers from. */
function writeAsText(compiler) {
  compiler.hooks.thisCompilation.tap('text', (compilation) => {
    const stage = compiler.webpack.Compilation.PROCESS_ASSETS_STAGE_REPORT
    compilation.hooks.processAssets.tap({ name: 'text', stage }, (assets) => {
      compilation.emitAsset(
        'source.json',
        new sources.RawSource(JSON.stringify(String(assets['main.js'].source()))),
      )
      compilation.deleteAsset('main.js')
    })
  })
}

const typescript = { test: /\.tsx?$/, loader: 'esbuild-loader', options: { target: 'es2022' } }

const scanWorker = {
  name: 'scan-worker',
  mode: 'production',
  context: __dirname,
  target: 'webworker',
  entry: './kernel/engine/pool/worker.browser.ts',
  output: { path: path.join(__dirname, 'dist', 'scan-worker') },
  resolve: { extensions: ['.ts', '.js'] },
  module: { rules: [typescript] },
  optimization: { minimizer: [new EsbuildPlugin({ target: 'es2022' })] },
  plugins: [writeAsText, gatherNotices()],
  stats: 'errors-warnings',
}

/** The editor's style sheet is a string, which each view puts in its own element. */
const editorStyles = { test: /widget[\\/].*\.css$/, loader: 'css-loader', options: { exportType: 'string' } }

const shared = {
  mode: 'production',
  context: __dirname,
  resolve: { extensions: ['.ts', '.tsx', '.js'], extensionAlias: { '.js': ['.ts', '.tsx', '.js'] } },
  cache: { type: 'filesystem', buildDependencies: { config: [__filename] } },
  performance: false,
  stats: 'errors-warnings',
}

// Names are kept, so that a stack trace in a fault report can be read.
const minimizer = (options) =>
  new EsbuildPlugin({ target: 'es2022', minifyWhitespace: true, minifySyntax: true, ...options })

/** Each entry is one file that loads no other. All are ES modules, and the worker is a classic script as well. */
const browser = {
  ...shared,
  name: 'browser',
  dependencies: [scanWorker.name],
  entry: {
    editor: './widget/index.ts',
    anywidget: './widget/hosts/anywidget/index.ts',
    loader: './widget/hosts/anywidget/loader.ts',
    worker: './widget/worker/index.ts',
    plotly: './widget/hosts/plotly.ts',
    page: './widget/hosts/page/index.tsx',
  },
  experiments: { outputModule: true },
  output: {
    path: path.join(__dirname, 'dist', 'browser'),
    filename: '[name].js',
    library: { type: 'module' },
    publicPath: '',
    asyncChunks: false,
    clean: true,
  },
  module: {
    // Plotly is 10 MB and imports nothing. It is minified once, by its loader, and then comes from the cache.
    noParse: plotly,
    rules: [
      {
        test: plotly,
        loader: 'esbuild-loader',
        options: { minify: true, target: 'es2022', tsconfigRaw: {} },
      },
      typescript,
      editorStyles,
      { test: /\.csv$/, type: 'asset/source' },
    ],
  },
  optimization: {
    // Unless it is told that a file is a module, esbuild drops its exports.
    minimizer: [
      minimizer({ include: /worker\./ }),
      minimizer({ exclude: /(plotly|worker)\./, format: 'esm' }),
    ],
    splitChunks: false,
  },
  plugins: [gatherNotices(NOTICES)],
}

const extension = {
  ...shared,
  name: 'extension',
  dependencies: [browser.name],
  entry: {},
  output: {
    path: path.join(__dirname, 'dist', 'labextension'),
    filename: 'static/[name].[contenthash].js',
    assetModuleFilename: 'static/[name].[contenthash][ext]',
    // Taken from the running script's own address, so the page and the worker load under any base URL.
    publicPath: 'auto',
    clean: true,
  },
  module: {
    rules: [
      typescript,
      { oneOf: [editorStyles, { test: /\.css$/, use: ['style-loader', 'css-loader'] }] },
      { test: /\.svg$/, type: 'asset/source' },
    ],
  },
  optimization: { minimizer: [minimizer({ exclude: /(plotly|worker)\./ })] },
  plugins: [
    new container.ModuleFederationPlugin({
      name,
      library: { type: 'window', name: ['_JUPYTERLAB', name] },
      filename: 'static/remoteEntry.[contenthash].js',
      exposes: { './extension': './lab-extension/index.ts' },
      shared: { '@jupyterlab/': fromHost, '@lumino/': fromHost, '@jupyter-widgets/base': fromHost },
    }),
    writeManifest,
    gatherNotices(`static/${NOTICES}`),
  ],
}

module.exports = [scanWorker, browser, extension]
