import type { Provider } from '../http/connection'
import { fieldsOf, textOf } from '../reply-fields'
import { bearerHeader, logIn } from './login'

export const hydroServerProvider: Provider = {
  name: 'hydroserver',
  label: 'HydroServer',
  variables: {
    apiKey: 'HYDROSERVER_API_KEY',
    token: 'HYDROSERVER_TOKEN',
    email: 'HYDROSERVER_EMAIL',
    password: 'HYDROSERVER_PASSWORD',
  },
  advice: { 401: 'The credentials are missing, wrong or out of date.' },

  async authorize({ apiKey, token, email, password }, connection): Promise<Record<string, string>> {
    if (token) return bearerHeader(token)
    if (email && password) return logIn(connection, email, password)
    return apiKey ? { 'x-api-key': apiKey } : {}
  },

  complaint(body) {
    const { detail } = fieldsOf(body)
    if (!Array.isArray(detail)) return textOf(detail)
    return detail
      .map((fault) => `${[fieldsOf(fault).loc ?? []].flat().join('.')}: ${fieldsOf(fault).msg}`)
      .join('; ')
  },
}
