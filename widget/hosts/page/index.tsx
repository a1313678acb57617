// The program of the one HTML file. webpack makes dist/browser/page.js of it.
import { render } from 'preact'
import editorStyles from '../../style/index.css'
import { App } from './app'
import pageStyles from './page.css'

const element = document.getElementById('app')!
const dark = matchMedia('(prefers-color-scheme: dark)')
dark.onchange = () => (element.dataset.gbTheme = dark.matches ? 'dark' : 'light')
element.dataset.gbTheme = dark.matches ? 'dark' : 'light'
element.replaceChildren()
render([<style>{editorStyles + pageStyles}</style>, <App />], element)
