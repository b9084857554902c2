declare module 'saxen' {
  type Decode = (text: string) => string;
  type Context = () => { data: string };

  export class Parser {
    on(event: 'openTag', take: (name: string, attributes: () => Record<string, string>, decode: Decode) => void): this;
    on(event: 'closeTag' | 'cdata', take: (text: string) => void): this;
    on(event: 'text', take: (text: string, decode: Decode) => void): this;
    on(event: 'error' | 'warn', take: (error: Error, context: Context) => void): this;
    write(text: string): this;
    end(): void;
  }
}
